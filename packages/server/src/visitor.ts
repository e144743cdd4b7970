import { cookieStore } from 'halyard-flags';
import { publicAddress } from './address';
import type { ExchangeOptions, FlagServerOptions } from './api';
import { hasConsent } from './consent';
import { ID_COOKIE } from './idCookie';
import { activeLink } from './links/activeLink';
import { withoutToken } from './links/token';
import { newIdOf } from './marks';
import { purposeOf } from './purpose';
import { createReply } from './reply';

/** Hands an id that is not stored from middleware to the page behind it. It is never sent to a browser. */
const HANDED_ON = 'halyard_v2_visit';
const HANDED_ON_PAIR = new RegExp(`(?:^|; ?)${HANDED_ON}=([^;]*)`, 'g');

/** A longer id is not one of ours, and would crowd the other cookies out when it is renewed. */
const MAX_ID_LENGTH = 200;

export type Visitor = ReturnType<typeof readVisitor>;

/** Decides, before any flag is read, who has sent a request and what may be stored for them. */
export function readVisitor(options: FlagServerOptions, request: Request, asked: ExchangeOptions) {
  const { consent: askConsent = options.consent, purpose = purposeOf(request) } = asked;
  const address = publicAddress(asked.url ?? request.url, request.headers);
  const consent = askConsent && hasConsent(options, askConsent, request);
  const mayStore = consent !== false && !purpose;
  const sent = request.headers.get('cookie') ?? '';
  const reply = createReply();

  const received = { url: address, cookies: sent, setCookie: purpose ? () => {} : reply.setCookie };
  const store = cookieStore(options.cookies).forRequest(received);
  if (consent === false) store.clear();
  const link = activeLink(options, received);
  if (link) reply.forbidStoring();

  const found = store.getItem(ID_COOKIE);
  const storedId = found && found.length <= MAX_ID_LENGTH ? found : undefined;
  const handedOn = store.getItem(HANDED_ON)?.match(/^[\da-f]{32}$/)?.[0];
  const id = storedId ?? handedOn ?? newIdOf(request, asked.scope);
  let isIdUsed = false;
  let isIdWritten = false;
  let renews = false;

  function storeId() {
    if (!isIdUsed || isIdWritten || !mayStore || (storedId && !renews)) return;
    isIdWritten = true;
    store.setItem(ID_COOKIE, id);
  }

  return {
    /** The page's address as the visitor sees it, without a link's token. */
    url: withoutToken(address),
    /** The same with the token. */
    address,
    consent,
    purpose,
    mayStore,
    link,
    reply,
    /** Whether the id needs a cookie, if something uses it. */
    needsIdCookie: mayStore && !storedId,
    usedId: () => (isIdUsed ? id : undefined),

    /** Gives the anonymous id. Only an id that something has asked for is stored. */
    useId() {
      isIdUsed = true;
      storeId();
      return id;
    },

    /** Lets the id's cookie start its life anew. Call it only for a response that is private anyway. */
    renewId() {
      renews = true;
      storeId();
    },

    /** The `Cookie` header as this response leaves it. */
    cookies: () => (reply.setCookies().length ? reply.nextCookies(sent) : sent),

    /** The same for a request that is made on this one's behalf, with the id even if that is not stored. */
    cookiesToHandOn() {
      const cookies = reply.nextCookies(sent.replace(HANDED_ON_PAIR, ''));
      return storedId || isIdWritten ? cookies : [cookies, `${HANDED_ON}=${id}`].filter(Boolean).join('; ');
    },
  };
}
