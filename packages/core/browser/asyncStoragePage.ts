import AsyncStorage, { createAsyncStorage } from '@react-native-async-storage/async-storage';
import { anonymousId, createClient } from 'halyard-flags';
import { growthbook } from 'halyard-flags/growthbook';

const storages = { default: AsyncStorage, IndexedDB: createAsyncStorage('app') };
Object.assign(window, { storages, anonymousId, createClient, growthbook });
