export const FLAGS = { label: 'Buy', banner: false };
