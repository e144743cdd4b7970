<script setup lang="ts">
import { bulkPrices } from '../shared/data';
</script>

<template>
  <section class="trade">
    <h1>Trade desk</h1>
    <ul>
      <li v-for="{ name, price } in bulkPrices" :key="name">
        {{ name }} <b>${{ price }}</b>
      </li>
    </ul>
  </section>
</template>
