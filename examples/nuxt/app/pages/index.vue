<script setup lang="ts">
const headline = useFeatureValue('headline', 'Learn to sail');
</script>

<template>
  <div>
    <h1>{{ headline }}</h1>
    <p>Dinghy and keelboat courses on sheltered water, with three students to a boat.</p>
    <LazyTasterOffer hydrate-on-interaction="click" />
  </div>
</template>
