import { withoutToken } from '../links/token';

/** Takes a link's token out of the address, where analytics would see it and Back would turn the link on again. */
export function removeTokenFromAddress() {
  const address = withoutToken(location.href);
  if (address !== location.href) history.replaceState(history.state, '', address);
}
