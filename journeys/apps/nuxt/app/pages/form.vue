<script setup lang="ts">
import DraftForm from '@shared/DraftForm.vue';

definePageMeta({ middleware: flagMiddleware('editor', { redirect: '/', updateOnConfigurationChanged: false }) });
</script>

<template>
  <DraftForm />
</template>
