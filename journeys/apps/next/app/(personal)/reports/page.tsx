import { FeatureFlag } from '@/flags/server';

export default function Reports() {
  return (
    <FeatureFlag flag="reports" redirect="/">
      <h1>Reports</h1>
    </FeatureFlag>
  );
}
