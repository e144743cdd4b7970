<script setup lang="ts">
definePageMeta({ middleware: flagMiddleware('reports', { redirect: '/' }) });
</script>

<template>
  <h1>Reports</h1>
</template>
