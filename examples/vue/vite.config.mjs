import vue from '@vitejs/plugin-vue';
import { defineConfig } from 'vite';

export default defineConfig({
  plugins: [vue()],
  publicDir: '../shared/public',
  build: { outDir: '../../.cache/shops/vue', emptyOutDir: true },
});
