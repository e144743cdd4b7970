<template>
  <LazySpecialOffer hydrate-on-interaction="click" />
</template>
