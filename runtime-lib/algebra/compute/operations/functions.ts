// Functions of one element.

import type { Operation, Passes, Site } from "../model/site.ts";
import * as declared from "./functions.gen.ts";
import { byKernel, clipped, scaled, scaledTanh, unary } from "./unary.ts";

export class ComputeOperationAbs extends declared.ComputeOperationAbsBase implements Operation {
  link(site: Site): Passes {
    const { x, y } = unary(site, this);
    return {
      forward: () => x.kernels.absolute(x.size, x.at, y.at),
      backward() {
        const { reals, slopes } = x;
        const dy = y.slopes;
        for (let i = 0; i < reals.length; i++) slopes[i] += dy[i] * Math.sign(reals[i]);
      },
    };
  }
}

export class ComputeOperationNeg extends declared.ComputeOperationNegBase implements Operation {
  link(site: Site): Passes {
    return scaled(site, this, -1);
  }
}

export class ComputeOperationScale extends declared.ComputeOperationScaleBase implements Operation {
  link(site: Site): Passes {
    return scaled(site, this, this.alpha);
  }
}

export class ComputeOperationSign extends declared.ComputeOperationSignBase implements Operation {
  link(site: Site): Passes {
    const { x, y } = unary(site, this);
    return {
      forward: () => x.kernels.sign(x.size, x.at, y.at),
    };
  }
}

export class ComputeOperationSqrt extends declared.ComputeOperationSqrtBase implements Operation {
  link(site: Site): Passes {
    const { x, y } = unary(site, this);
    return {
      forward: () => x.kernels.squareRoot(x.size, x.at, y.at),
      backward: () => x.kernels.addQuotient(x.size, y.gradientAt, y.at, x.gradientAt, 0.5),
    };
  }
}

export class ComputeOperationExp extends declared.ComputeOperationExpBase implements Operation {
  link(site: Site): Passes {
    const { x, y } = unary(site, this);
    return {
      forward: () => x.kernels.exp(x.size, x.at, y.at),
      backward: () => x.kernels.addProduct(x.size, y.gradientAt, y.at, x.gradientAt, 1),
    };
  }
}

export class ComputeOperationLog extends declared.ComputeOperationLogBase implements Operation {
  link(site: Site): Passes {
    const { x, y } = unary(site, this);
    return {
      forward: () => x.kernels.log(x.size, x.at, y.at),
      backward: () => x.kernels.addQuotient(x.size, y.gradientAt, x.at, x.gradientAt, 1),
    };
  }
}

export class ComputeOperationSin extends declared.ComputeOperationSinBase implements Operation {
  link(site: Site): Passes {
    return byKernel(site, this, "sin");
  }
}

export class ComputeOperationCos extends declared.ComputeOperationCosBase implements Operation {
  link(site: Site): Passes {
    return byKernel(site, this, "cos");
  }
}

export class ComputeOperationTan extends declared.ComputeOperationTanBase implements Operation {
  link(site: Site): Passes {
    return byKernel(site, this, "tan");
  }
}

export class ComputeOperationAsin extends declared.ComputeOperationAsinBase implements Operation {
  link(site: Site): Passes {
    return byKernel(site, this, "asin");
  }
}

export class ComputeOperationAcos extends declared.ComputeOperationAcosBase implements Operation {
  link(site: Site): Passes {
    return byKernel(site, this, "acos");
  }
}

export class ComputeOperationAtan extends declared.ComputeOperationAtanBase implements Operation {
  link(site: Site): Passes {
    return byKernel(site, this, "atan");
  }
}

export class ComputeOperationSinh extends declared.ComputeOperationSinhBase implements Operation {
  link(site: Site): Passes {
    return byKernel(site, this, "sinh");
  }
}

export class ComputeOperationCosh extends declared.ComputeOperationCoshBase implements Operation {
  link(site: Site): Passes {
    return byKernel(site, this, "cosh");
  }
}

export class ComputeOperationTanh extends declared.ComputeOperationTanhBase implements Operation {
  link(site: Site): Passes {
    return scaledTanh(site, this, 1, 1);
  }
}

export class ComputeOperationAsinh extends declared.ComputeOperationAsinhBase implements Operation {
  link(site: Site): Passes {
    return byKernel(site, this, "asinh");
  }
}

export class ComputeOperationAcosh extends declared.ComputeOperationAcoshBase implements Operation {
  link(site: Site): Passes {
    return byKernel(site, this, "acosh");
  }
}

export class ComputeOperationAtanh extends declared.ComputeOperationAtanhBase implements Operation {
  link(site: Site): Passes {
    return byKernel(site, this, "atanh");
  }
}

export class ComputeOperationRaiseToPower extends declared.ComputeOperationRaiseToPowerBase implements Operation {
  link(site: Site): Passes {
    const { power } = this;
    const { x, y } = unary(site, this);
    return {
      forward: () => x.kernels.raise(x.size, x.at, y.at, power),
      backward: () => x.kernels.raiseBackward(x.size, x.at, y.gradientAt, x.gradientAt, power),
    };
  }
}

export class ComputeOperationClip extends declared.ComputeOperationClipBase implements Operation {
  link(site: Site): Passes {
    const low = this.min ?? -Infinity;
    const high = this.max ?? Infinity;
    if (!(low <= high)) site.refuse(`\`min\` is ${low}, which is not at most \`max\`, ${high}`);
    return clipped(site, this, { slope: 1, shift: 0, low, high });
  }
}
