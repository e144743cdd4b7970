<script setup lang="ts">
definePageMeta({ middleware: flagMiddleware('pro', { redirect: '/account' }) });
</script>

<template>
  <h1>Pros</h1>
</template>
