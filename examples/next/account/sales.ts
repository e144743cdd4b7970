/** Made-up figures for the dashboard. */
export const months = [
  { name: 'Jan', revenue: 18_200, orders: 310 },
  { name: 'Feb', revenue: 21_400, orders: 352 },
  { name: 'Mar', revenue: 20_100, orders: 341 },
  { name: 'Apr', revenue: 26_800, orders: 428 },
  { name: 'May', revenue: 25_300, orders: 409 },
  { name: 'Jun', revenue: 31_900, orders: 497 },
  { name: 'Jul', revenue: 35_600, orders: 540 },
  { name: 'Aug', revenue: 34_200, orders: 526 },
  { name: 'Sep', revenue: 42_700, orders: 633 },
];

export const auditLog = [
  { at: '09:41', text: 'API key rotated' },
  { at: '09:12', text: 'Orders exported' },
  { at: '08:30', text: 'Tax region added' },
];
