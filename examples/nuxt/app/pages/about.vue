<template>
  <div>
    <h1>About the school</h1>
    <p>This page is prerendered. It names no visitor, and its flags follow once it is in the browser.</p>
  </div>
</template>
