/** How the package names itself among Unleash's applications. A test holds the version to that of package.json. */
const SDK = 'halyard-flags:0.1.0';

/** A version 4 UUID, with no need for a secure page. It tells connections apart and guards nothing. */
const connectionId = () =>
  'xxxxxxxx-xxxx-4xxx-8xxx-xxxxxxxxxxxx'.replace(/x/g, () => Math.floor(Math.random() * 16).toString(16));

/** The headers of one connection's requests. Without `unleash-sdk`, Unleash does not list the app. */
export const headersFor = (clientKey: string, appName: string) => ({
  authorization: clientKey,
  accept: 'application/json',
  'unleash-sdk': SDK,
  // A header cannot hold every character that a name may.
  'unleash-appname': appName.replace(/[^ -~]+/g, encodeURIComponent),
  'unleash-connection-id': connectionId(),
});
