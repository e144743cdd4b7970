import { Button } from '../../../components/Button';
import { offer } from '../../../flags/server';

export const getStaticPaths = offer.getStaticPaths;
export const getStaticProps = offer.getStaticProps;

export default function Offer() {
  return (
    <>
      <h1>Offer</h1>
      <Button />
    </>
  );
}
