<script setup lang="ts">
definePageMeta({ middleware: 'late' });
const late = useState('late');
</script>

<template>
  <h1>{{ late }} {{ $flags.getValue('greeting', '') }}</h1>
  <NuxtLink to="/island">Island</NuxtLink>
</template>
