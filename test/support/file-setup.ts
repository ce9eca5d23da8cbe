import { afterAll } from 'vitest';
import { killLeftovers } from './cli.js';

afterAll(killLeftovers);
