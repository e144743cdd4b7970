import { FeatureFlag } from '../../flags/server';

export default function Gate() {
  return (
    <>
      <h1>Gate</h1>
      <FeatureFlag flag="hero" value="b" fallback={<p data-testid="hero">a</p>}>
        <p data-testid="hero">b</p>
      </FeatureFlag>
      <FeatureFlag flag="notice">{(text) => <p data-testid="notice">{String(text)}</p>}</FeatureFlag>
    </>
  );
}
