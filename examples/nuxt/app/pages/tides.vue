<script setup lang="ts">
definePageMeta({ middleware: flagMiddleware('tide_tables', { redirect: '/' }) });

const { data: tides } = await useFetch('/api/tides');
</script>

<template>
  <div>
    <h1>This weekend's tides</h1>
    <p v-for="{ day, high, low } in tides" :key="day" class="card">{{ day }}: high at {{ high }}, low at {{ low }}</p>
  </div>
</template>
