<template>
  <ServerOffer />
</template>
