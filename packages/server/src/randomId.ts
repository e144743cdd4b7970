/** 32 random hex digits. Every server runtime has `randomUUID`, which is far faster than what a browser must use. */
export const randomId = () => crypto.randomUUID().replaceAll('-', '');
