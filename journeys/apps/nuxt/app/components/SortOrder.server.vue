<script setup lang="ts">
const sort = useFeatureValue('sort', 'loading');
</script>

<template>
  <p id="sort">{{ sort }}</p>
</template>
