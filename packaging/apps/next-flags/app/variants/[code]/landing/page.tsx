import { Button } from '../../../../components/Button';
import { landing } from '../../../../flags/server';

export const generateStaticParams = landing.generateStaticParams;

export default async function Landing({ params }: { params: Promise<{ code: string }> }) {
  const { flags, Flags, FeatureFlag } = await landing.getVariant(params);
  return (
    <Flags>
      <h1 data-code={(await params).code}>Landing</h1>
      <FeatureFlag flag="hero" value="b" fallback={<p data-testid="hero">a</p>}>
        <p data-testid="hero">b</p>
      </FeatureFlag>
      <Button />
      <p data-testid="story">{flags.getValue('story', 'none')}</p>
    </Flags>
  );
}
