import { FeatureFlag } from '@/flags/server';

export default function Page() {
  return <FeatureFlag flag="sort">{(value) => <p id="sort">{String(value)}</p>}</FeatureFlag>;
}
