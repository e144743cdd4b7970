<script setup lang="ts">
const offer = useFeatureValue('offer', 'none');
const color = useExperiment({ key: 'color', variations: ['red', 'blue'], weights: [0, 1] });
const live = ref(false);
onMounted(() => (live.value = true));
</script>

<template>
  <p id="offer" :data-live="live">{{ offer }} {{ color.value }}</p>
</template>
