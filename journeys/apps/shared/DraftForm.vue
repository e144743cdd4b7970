<script setup lang="ts">
import { FeatureFlag } from 'halyard-flags/vue';
</script>

<template>
  <main>
    <FeatureFlag flag="editor" :update-on-configuration-changed="false">
      <h1>Form</h1>
      <input aria-label="Draft" />
    </FeatureFlag>
  </main>
</template>
