<script setup lang="ts">
import { useFlagClient, useFlagStatus } from 'halyard-flags/vue';
import { users } from '../shared/data';

const client = useFlagClient();
const status = useFlagStatus();
</script>

<template>
  <header>
    <p class="brand">Harbour Goods <small>Vue</small></p>
    <fieldset aria-label="Customer">
      <label v-for="(user, index) in users" :key="user.id">
        <input type="radio" name="user" autocomplete="off" :checked="index === 0" @change="client.setContext(user)" />
        {{ user.id }} <small>{{ user.plan }}</small>
      </label>
    </fieldset>
    <output aria-label="Flag status" :class="status">{{ status }}</output>
  </header>
</template>
