<script setup lang="ts">
const flags = useFlagClient();
const lines = ref<string[]>([]);

// Exposures that came before the first listener are kept for it.
onMounted(() => {
  onUnmounted(flags.on('exposure', ({ experiment, result }) => lines.value.push(`${experiment.key}: ${result.value}`)));
});
</script>

<template>
  <footer>
    <h2>Exposures in this tab</h2>
    <ul>
      <li v-for="line in lines" :key="line">{{ line }}</li>
    </ul>
  </footer>
</template>
