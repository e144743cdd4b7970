<script setup lang="ts">
import { SHARED } from '@shared/ssr';

for (const [name, value] of Object.entries(SHARED)) useResponseHeader(name).value = value;
const { data } = await useFetch<string>('/handler');
</script>

<template>
  <h1>{{ data?.split(' ')[1] }}</h1>
</template>
