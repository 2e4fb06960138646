<?xml version = "1.0" encoding="UTF-8" standalone="yes"?>
<CPLEXSolutions version="1.2">
 <CPLEXSolution version="1.2">
  <header
    problemName="tri.mps"
    solutionName="incumbent"
    solutionIndex="-1"
    objectiveValue="2"
    solutionTypeValue="3"
    solutionTypeString="primal"
    solutionStatusValue="129"
    solutionStatusString="all reachable solutions enumerated, integer optimal"
    solutionMethodString="mip"
    primalFeasible="1"
    dualFeasible="1"
    MIPNodes="7"
    MIPIterations="2"
    writeLevel="1"/>
  <quality
    epInt="1.0000000000000001e-05"
    epRHS="9.9999999999999995e-07"
    maxIntInfeas="0"
    maxPrimalInfeas="0"
    maxX="1"
    maxSlack="1"/>
  <linearConstraints>
   <constraint name="cover_0" index="0" slack="-1"/>
   <constraint name="cover_1" index="1" slack="0"/>
   <constraint name="cover_2" index="2" slack="0"/>
  </linearConstraints>
  <variables>
   <variable name="site_0" index="0" value="1"/>
   <variable name="site_1" index="1" value="1"/>
   <variable name="site_2" index="2" value="-0"/>
  </variables>
 </CPLEXSolution>
 <CPLEXSolution version="1.2">
  <header
    problemName="tri.mps"
    solutionName="p5"
    solutionIndex="0"
    objectiveValue="2"
    solutionTypeValue="3"
    solutionTypeString="primal"
    solutionStatusValue="127"
    solutionStatusString="integer feasible solution"
    solutionMethodString="mip"
    primalFeasible="0"
    dualFeasible="0"
    writeLevel="1"/>
  <quality
    epInt="1.0000000000000001e-05"
    epRHS="9.9999999999999995e-07"
    maxIntInfeas="0"
    maxPrimalInfeas="0"
    maxX="1"
    maxSlack="1"/>
  <linearConstraints>
   <constraint name="cover_0" index="0" slack="-1"/>
   <constraint name="cover_1" index="1" slack="0"/>
   <constraint name="cover_2" index="2" slack="0"/>
  </linearConstraints>
  <variables>
   <variable name="site_0" index="0" value="1"/>
   <variable name="site_1" index="1" value="1"/>
   <variable name="site_2" index="2" value="-0"/>
  </variables>
 </CPLEXSolution>
 <CPLEXSolution version="1.2">
  <header
    problemName="tri.mps"
    solutionName="p3"
    solutionIndex="1"
    objectiveValue="2"
    solutionTypeValue="3"
    solutionTypeString="primal"
    solutionStatusValue="127"
    solutionStatusString="integer feasible solution"
    solutionMethodString="mip"
    primalFeasible="0"
    dualFeasible="0"
    writeLevel="1"/>
  <quality
    epInt="1.0000000000000001e-05"
    epRHS="9.9999999999999995e-07"
    maxIntInfeas="0"
    maxPrimalInfeas="0"
    maxX="1"
    maxSlack="1"/>
  <linearConstraints>
   <constraint name="cover_0" index="0" slack="0"/>
   <constraint name="cover_1" index="1" slack="0"/>
   <constraint name="cover_2" index="2" slack="-1"/>
  </linearConstraints>
  <variables>
   <variable name="site_0" index="0" value="1"/>
   <variable name="site_1" index="1" value="-0"/>
   <variable name="site_2" index="2" value="1"/>
  </variables>
 </CPLEXSolution>
 <CPLEXSolution version="1.2">
  <header
    problemName="tri.mps"
    solutionName="p4"
    solutionIndex="2"
    objectiveValue="3"
    solutionTypeValue="3"
    solutionTypeString="primal"
    solutionStatusValue="127"
    solutionStatusString="integer feasible solution"
    solutionMethodString="mip"
    primalFeasible="0"
    dualFeasible="0"
    writeLevel="1"/>
  <quality
    epInt="1.0000000000000001e-05"
    epRHS="9.9999999999999995e-07"
    maxIntInfeas="0"
    maxPrimalInfeas="0"
    maxX="1"
    maxSlack="1"/>
  <linearConstraints>
   <constraint name="cover_0" index="0" slack="-1"/>
   <constraint name="cover_1" index="1" slack="-1"/>
   <constraint name="cover_2" index="2" slack="-1"/>
  </linearConstraints>
  <variables>
   <variable name="site_0" index="0" value="1"/>
   <variable name="site_1" index="1" value="1"/>
   <variable name="site_2" index="2" value="1"/>
  </variables>
 </CPLEXSolution>
 <CPLEXSolution version="1.2">
  <header
    problemName="tri.mps"
    solutionName="p2"
    solutionIndex="3"
    objectiveValue="2"
    solutionTypeValue="3"
    solutionTypeString="primal"
    solutionStatusValue="127"
    solutionStatusString="integer feasible solution"
    solutionMethodString="mip"
    primalFeasible="0"
    dualFeasible="0"
    writeLevel="1"/>
  <quality
    epInt="1.0000000000000001e-05"
    epRHS="9.9999999999999995e-07"
    maxIntInfeas="0"
    maxPrimalInfeas="0"
    maxX="1"
    maxSlack="1"/>
  <linearConstraints>
   <constraint name="cover_0" index="0" slack="0"/>
   <constraint name="cover_1" index="1" slack="-1"/>
   <constraint name="cover_2" index="2" slack="0"/>
  </linearConstraints>
  <variables>
   <variable name="site_0" index="0" value="-0"/>
   <variable name="site_1" index="1" value="1"/>
   <variable name="site_2" index="2" value="1"/>
  </variables>
 </CPLEXSolution>
</CPLEXSolutions>
