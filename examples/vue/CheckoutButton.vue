<script setup lang="ts">
import { useFeatureValue } from 'halyard-flags/vue';

// Read in a component of its own, so that nobody counts as exposed while checkout is paused.
const variant = useFeatureValue('checkout_button', 'classic');
</script>

<template>
  <button class="checkout" :class="variant">{{ variant === 'express' ? 'Express checkout' : 'Go to checkout' }}</button>
</template>
