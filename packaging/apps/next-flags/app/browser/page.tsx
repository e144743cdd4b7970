import { Button } from '../../components/Button';
import { Provider } from '../../flags/client';

export default function InTheBrowser() {
  return (
    <Provider>
      <Button />
    </Provider>
  );
}
