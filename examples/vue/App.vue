<script setup lang="ts">
import { cart } from './cart';
import ExposureLog from './ExposureLog.vue';
import ShopCart from './ShopCart.vue';
import ShopHeader from './ShopHeader.vue';
</script>

<template>
  <ShopHeader />
  <main>
    <div class="column">
      <RouterView />
    </div>
    <div class="column">
      <ShopCart :cart="cart" @order="cart = []" />
      <ExposureLog />
    </div>
  </main>
</template>
