<script setup lang="ts">
import { FeatureFlag } from 'halyard-flags/vue';
import { ref } from 'vue';
import { deal, type Product } from '../shared/data';
import ExposureLog from './ExposureLog.vue';
import ShopCart from './ShopCart.vue';
import ShopCatalog from './ShopCatalog.vue';
import ShopHeader from './ShopHeader.vue';

const cart = ref<Product[]>([]);
</script>

<template>
  <ShopHeader />
  <main>
    <div class="column">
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
    </div>
    <div class="column">
      <ShopCart :cart="cart" @order="cart = []" />
      <ExposureLog />
    </div>
  </main>
</template>
