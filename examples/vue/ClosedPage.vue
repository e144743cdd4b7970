<template>
  <section>
    <h1>The trade desk is closed to you</h1>
    <p>It serves customers on the pro plan, such as Ketch, while it is open.</p>
  </section>
</template>
