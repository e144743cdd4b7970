export default defineNuxtRouteMiddleware(async () => {
  await new Promise((resolve) => setTimeout(resolve));
  useState('late').value = `${useFlagClient().getValue('greeting', '')} ${useFeatureValue('greeting', '').value}`;
});
