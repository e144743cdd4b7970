<script setup lang="ts">
import { joinOrganisation, logIn, logOut, saveConsent } from '@shared/account';
import FlagValues from '@shared/FlagValues.vue';
import { nameOf } from '@shared/log';
import { settings } from '@shared/ssr';
import type { Session } from '@shared/types';

const user = useUser();

/** The flags follow this state by themselves, or else the server is asked who the user is now. */
function setUser(next: Session) {
  const hasLeft = !!user.value && nameOf(user.value) !== nameOf(next);
  user.value = next;
  if (settings.variant !== 'user-from-state') refreshFlagContext({ reset: hasLeft });
}

async function signIn(name: string) {
  setUser(await logIn(name));
  navigateTo('/reports');
}

async function signOut() {
  setUser(await logOut());
  navigateTo('/about');
}

function answerBanner(given: boolean) {
  saveConsent(given);
  refreshFlagContext();
}
</script>

<template>
  <nav>
    <NuxtLink to="/">Home</NuxtLink>
    <NuxtLink to="/reports">Reports</NuxtLink>
    <NuxtLink to="/form">Form</NuxtLink>
    <NuxtLink to="/about">About</NuxtLink>
    <button @click="signIn('ann')">Sign in as Ann</button>
    <button @click="signIn('bob')">Sign in as Bob</button>
    <button @click="joinOrganisation('globex').then(setUser)">Switch to Globex</button>
    <button @click="signOut">Sign out</button>
    <button @click="answerBanner(true)">Accept cookies</button>
    <button @click="answerBanner(false)">Withdraw consent</button>
  </nav>
  <FlagValues :user="nameOf(user)" />
  <NuxtPage />
</template>
