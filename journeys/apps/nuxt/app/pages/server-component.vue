<template>
  <main><SortOrder /></main>
</template>
