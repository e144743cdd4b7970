import { backendContract } from '../contract';
import { ofrepAdapter } from './adapter';

backendContract('ofrep', ofrepAdapter);
