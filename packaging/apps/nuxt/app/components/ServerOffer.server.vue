<script setup lang="ts">
const offer = useFeatureValue('offer', 'none');
</script>

<template>
  <p id="offer">{{ offer }}</p>
</template>
