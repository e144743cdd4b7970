import { FeatureFlag } from '@/flags/server';

export default function Form() {
  return (
    <FeatureFlag flag="editor" redirect="/" updateOnConfigurationChanged={false}>
      <h1>Form</h1>
      <input aria-label="Draft" />
    </FeatureFlag>
  );
}
