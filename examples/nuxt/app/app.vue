<script setup lang="ts">
const notice = useFeatureValue('notice', '');

async function setMember(member: boolean) {
  await $fetch('/api/membership', { method: 'POST', body: { member } });
  await refreshFlagContext({ reset: !member });
  await navigateTo(member ? '/tides' : '/');
}
</script>

<template>
  <p v-if="notice" class="notice" role="status">{{ notice }}</p>
  <nav>
    <NuxtLink to="/">Leeward Sailing</NuxtLink>
    <NuxtLink to="/about">About</NuxtLink>
    <FeatureFlag flag="tide_tables">
      <NuxtLink to="/tides">Tides</NuxtLink>
      <button @click="setMember(false)">Leave the club</button>
      <template #fallback><button @click="setMember(true)">Join the club</button></template>
    </FeatureFlag>
  </nav>
  <main><NuxtPage /></main>
  <ExposureLog />
</template>
