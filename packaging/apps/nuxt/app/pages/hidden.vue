<script setup lang="ts">
definePageMeta({ middleware: flagMiddleware('reports') });
</script>

<template>
  <h1>Hidden</h1>
</template>
