// The page's policy forbids `eval`. Zod would try it, and the browser would report the attempt as an error.
import { z } from 'zod';

z.config({ jitless: true });
