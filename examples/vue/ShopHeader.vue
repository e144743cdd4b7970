<script setup lang="ts">
import { users } from '../shared/data';
import { customer } from './session';
</script>

<template>
  <header>
    <p class="brand">Harbour Goods <small>Vue</small></p>
    <nav>
      <RouterLink to="/">Shop</RouterLink>
      <RouterLink to="/trade">Trade desk</RouterLink>
    </nav>
    <fieldset aria-label="Customer">
      <label v-for="user in [null, ...users]" :key="user?.id ?? 'guest'">
        <input type="radio" name="user" autocomplete="off" :checked="user === customer" @change="customer = user" />
        {{ user?.id ?? 'guest' }} <small>{{ user?.plan }}</small>
      </label>
    </fieldset>
    <output aria-label="Flag status" :class="$flags.status">{{ $flags.status }}</output>
  </header>
</template>
