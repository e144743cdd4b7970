// Lets the manual's samples import single-file components.
declare module '*.vue' {
  const component: import('vue').Component;
  export default component;
}
