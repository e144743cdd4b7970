// Bundles the app with Metro, without package exports, and runs it where there are none of Node's or a browser's globals.
const { basename } = require('node:path');
const { runInNewContext } = require('node:vm');
const { getDefaultConfig, mergeConfig } = require('@react-native/metro-config');
const Metro = require('metro');
const XMLHttpRequest = require('xhr2');

const [url, ...entries] = process.argv.slice(2);
const resolved = {};

function resolveRequest(context, name, platform) {
  if (name === 'halyard-flags/react') {
    for (const entry of entries) resolved[entry] = basename(context.resolveRequest(context, entry, platform).filePath);
  }
  return context.resolveRequest(context, name, platform);
}

async function run() {
  const config = mergeConfig(getDefaultConfig(__dirname), {
    resolver: { unstable_enablePackageExports: false, useWatchman: false, resolveRequest },
    serializer: { getModulesRunBeforeMainModule: () => [], getPolyfills: () => [] },
    watchFolders: [__dirname],
    reporter: { update() {} },
    cacheStores: [],
    maxWorkers: 1,
  });
  const { code } = await Metro.runBuild(config, { entry: 'app.js', platform: 'ios', minify: false });
  // `whatwg-fetch` must recognize the buffers that `xhr2` makes.
  const device = { XMLHttpRequest, ArrayBuffer, setTimeout, clearTimeout, queueMicrotask, performance, console };
  runInNewContext(code, device);
  console.log(JSON.stringify({ resolved, app: await device.main(url) }));
}

run();
