<script setup lang="ts">
definePageMeta({ middleware: flagMiddleware('pro', { redirect: '/static' }) });
</script>

<template>
  <h1>For pros</h1>
</template>
