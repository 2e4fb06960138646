<?xml version = "1.0" encoding="UTF-8" standalone="yes"?>
<CPLEXSolution version="1.2">
 <header
   problemName="lp.mps"
   objectiveValue="1.5"
   solutionTypeValue="1"
   solutionTypeString="basic"
   solutionStatusValue="1"
   solutionStatusString="optimal"
   solutionMethodString="dual"
   primalFeasible="1"
   dualFeasible="1"
   simplexIterations="1"
   writeLevel="1"/>
 <quality
   epRHS="9.9999999999999995e-07"
   epOpt="9.9999999999999995e-07"
   maxPrimalInfeas="0"
   maxDualInfeas="0"
   maxPrimalResidual="0"
   maxDualResidual="0"
   maxX="0.5"
   maxPi="0.5"
   maxSlack="0"
   maxRedCost="0"
   kappa="1.6666666666666667"/>
 <linearConstraints>
  <constraint name="cover_0" index="0" status="LL" slack="0" dual="0.5"/>
  <constraint name="cover_1" index="1" status="LL" slack="0" dual="0.5"/>
  <constraint name="cover_2" index="2" status="LL" slack="0" dual="0.5"/>
 </linearConstraints>
 <variables>
  <variable name="site_0" index="0" status="BS" value="0.5" reducedCost="0"/>
  <variable name="site_1" index="1" status="BS" value="0.5" reducedCost="0"/>
  <variable name="site_2" index="2" status="BS" value="0.5" reducedCost="0"/>
 </variables>
</CPLEXSolution>
