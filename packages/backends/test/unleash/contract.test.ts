import { backendContract } from '../contract';
import { unleashAdapter } from './adapter';

backendContract('unleash', unleashAdapter);
