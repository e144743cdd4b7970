<script setup lang="ts">
const { data } = await useFetch('/api/visitor');
const { id } = useFlagClient().context;
</script>

<template>
  <p>{{ id }} {{ data?.id }}</p>
</template>
