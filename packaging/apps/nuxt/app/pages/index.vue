<script setup lang="ts">
definePageMeta({ alias: ['/static', '/cached', '/cdn', '/spa'] });

const greeting = useFeatureValue('greeting', 'fallback');
const checkout = useFeatureValue('checkout', 'none');
const size = useExperiment({ key: 'size', variations: ['narrow', 'wide'], weights: [0, 1] });

async function upgrade() {
  document.cookie = 'plan=pro';
  await refreshFlagContext();
}
</script>

<template>
  <h1>{{ greeting }}</h1>
  <p id="checkout">{{ checkout }}</p>
  <p id="plan">
    <FeatureFlag flag="pro">pro<template #fallback>free</template></FeatureFlag>
  </p>
  <i>{{ size.value }}</i>
  <button @click="upgrade">Upgrade</button>
</template>
