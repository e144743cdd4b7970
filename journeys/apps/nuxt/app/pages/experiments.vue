<script setup lang="ts">
import { EXPERIMENTS } from '@shared/keys';

const values = reactive(Object.fromEntries(EXPERIMENTS.map((flag) => [flag, useFeatureValue(flag, 'loading')])));
</script>

<template>
  <main>
    <h1>Experiments</h1>
    <p v-for="(value, flag) in values" :id="flag" :key="flag">{{ value }}</p>
  </main>
</template>
