<script setup lang="ts">
import { useFeatureValue } from 'halyard-flags/vue';
import { listProducts, plainCatalog, type Product } from '../shared/data';

defineEmits<{ add: [product: Product] }>();
const catalog = useFeatureValue('catalog', plainCatalog);
</script>

<template>
  <section class="catalog">
    <h1>{{ catalog.heading }}</h1>
    <ul :style="{ '--columns': catalog.columns }">
      <li v-for="product in listProducts(catalog.cheapestFirst)" :key="product.id">
        <img :src="`/${product.id}.svg`" alt="" />
        <h2>{{ product.name }}</h2>
        <p>{{ product.detail }}</p>
        <b>${{ product.price }}</b>
        <button :aria-label="`Add ${product.name}`" @click="$emit('add', product)">Add</button>
      </li>
    </ul>
  </section>
</template>
