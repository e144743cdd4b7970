<script setup lang="ts">
import { useFeatureValue } from 'halyard-flags/vue';
import { onMounted, watchEffect } from 'vue';
import { logEffect } from './log';

const props = defineProps<{ user: string }>();
const greeting = useFeatureValue('greeting', 'loading');
const offer = useFeatureValue('offer', 'loading');
const workspace = useFeatureValue('workspace', 'loading');
onMounted(() => watchEffect(() => logEffect(props.user, greeting.value, offer.value)));
</script>

<template>
  <header>
    <p id="user">{{ user }}</p>
    <p id="greeting">{{ greeting }}</p>
    <p id="offer">{{ offer }}</p>
    <p id="workspace">{{ workspace }}</p>
  </header>
</template>
