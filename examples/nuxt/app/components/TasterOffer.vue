<script setup lang="ts">
const flags = useFlagClient();
const price = useFeatureValue('taster_price', 40);
const booked = ref(false);

function book() {
  flags.track('taster_booked', { price: price.value });
  booked.value = true;
}
</script>

<template>
  <section class="card">
    <h2>A first lesson for €{{ price }}</h2>
    <p v-if="booked">Booked. Bring a dry pair of socks.</p>
    <button v-else @click="book">Book a taster</button>
  </section>
</template>
