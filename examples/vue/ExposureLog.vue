<script setup lang="ts">
import type { Exposure } from 'halyard-flags';
import { useFlagClient } from 'halyard-flags/vue';
import { onUnmounted, shallowReactive } from 'vue';

const log = shallowReactive<Exposure[]>([]);
// A real shop sends these to its analytics.
onUnmounted(useFlagClient().on('exposure', (exposure) => log.push(exposure)));
</script>

<template>
  <section class="exposures">
    <h2>Exposures</h2>
    <ol>
      <li v-for="({ experiment, result }, index) in log" :key="index">
        {{ result.hashValue }} saw <b>{{ result.value }}</b> in {{ experiment.key }}
      </li>
    </ol>
  </section>
</template>
