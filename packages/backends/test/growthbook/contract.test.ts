import { backendContract } from '../contract';
import { localAdapter, remoteAdapter } from './adapters';

backendContract('growthbook', localAdapter);
backendContract('growthbookRemote', remoteAdapter);
