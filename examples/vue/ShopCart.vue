<script setup lang="ts">
import { FeatureFlag, useFlagClient } from 'halyard-flags/vue';
import { total, type Product } from '../shared/data';
import CheckoutButton from './CheckoutButton.vue';

const props = defineProps<{ cart: Product[] }>();
const emit = defineEmits<{ order: [] }>();
const client = useFlagClient();

function order() {
  if (props.cart.length) client.track('order', { value: total(props.cart) });
  emit('order');
}
</script>

<template>
  <section class="cart">
    <h2>Your cart</h2>
    <ul>
      <li v-for="(product, index) in cart" :key="index">
        {{ product.name }} <span>${{ product.price }}</span>
      </li>
    </ul>
    <p class="total">
      Total <b>${{ total(cart) }}</b>
    </p>
    <FeatureFlag flag="checkout_enabled">
      <CheckoutButton @click="order" />
      <template #initializing><p class="waiting">Loading checkout…</p></template>
      <template #fallback><p class="paused">Checkout is paused. Please try again soon.</p></template>
    </FeatureFlag>
  </section>
</template>
