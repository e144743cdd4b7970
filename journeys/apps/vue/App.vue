<script setup lang="ts">
import { useRouter } from 'vue-router';
import { joinOrganisation, logIn, logOut } from '../shared/account';
import FlagValues from '../shared/FlagValues.vue';
import { nameOf } from '../shared/log';
import { user } from './session';

const router = useRouter();

async function signIn(name: string) {
  user.value = await logIn(name);
  router.push('/reports');
}

async function switchOrganisation() {
  user.value = await joinOrganisation('globex');
}

async function signOut() {
  user.value = await logOut();
  router.push('/about');
}
</script>

<template>
  <nav>
    <RouterLink to="/">Home</RouterLink>
    <RouterLink to="/reports">Reports</RouterLink>
    <RouterLink to="/form">Form</RouterLink>
    <RouterLink to="/about">About</RouterLink>
    <button @click="signIn('ann')">Sign in as Ann</button>
    <button @click="signIn('bob')">Sign in as Bob</button>
    <button @click="switchOrganisation">Switch to Globex</button>
    <button @click="signOut">Sign out</button>
  </nav>
  <FlagValues :user="nameOf(user)" />
  <RouterView />
</template>
