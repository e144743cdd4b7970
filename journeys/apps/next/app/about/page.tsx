import { Provider, Values } from '@/flags/client';

export default function About() {
  return (
    <Provider>
      <Values />
      <h1>About</h1>
    </Provider>
  );
}
