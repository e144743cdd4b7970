<script setup lang="ts">
const user = useState('user');

function change(plan: string, to?: string) {
  document.cookie = `plan=${plan}`;
  user.value = plan === 'pro' ? 'ann' : null;
  void refreshFlagContext();
  if (to) void navigateTo(to);
}
onMounted(() => Object.assign(window, { change }));
</script>

<template>
  <h1>Account {{ $flags.isOn('pro') ? 'pro' : 'free' }}</h1>
</template>
