<script setup lang="ts">
import { FeatureFlag } from 'halyard-flags/vue';
import { deal } from '../shared/data';
import { cart } from './cart';
import ShopCatalog from './ShopCatalog.vue';
</script>

<template>
  <FeatureFlag flag="free_shipping">
    <p class="banner">Free shipping to any harbour this week</p>
  </FeatureFlag>
  <FeatureFlag flag="pro_deals">
    <section class="deal">
      <div>
        <h2>Pro deal: {{ deal.name }}</h2>
        <p>{{ deal.detail }}</p>
      </div>
      <button @click="cart.push(deal)">Add for ${{ deal.price }}</button>
    </section>
    <template #reconciling><p class="waiting">Checking your plan…</p></template>
  </FeatureFlag>
  <ShopCatalog @add="cart.push($event)" />
</template>
