<script setup lang="ts">
const live = ref(false);
onMounted(() => (live.value = true));
</script>

<template>
  <main :data-live="live"><NuxtPage /></main>
</template>
