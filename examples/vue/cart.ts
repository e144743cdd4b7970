import { ref } from 'vue';
import type { Product } from '../shared/data';

export const cart = ref<Product[]>([]);
