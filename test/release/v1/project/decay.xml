<?xml version="1.0" encoding="UTF-8"?>
<sbml xmlns="http://www.sbml.org/sbml/level3/version1/core" level="3" version="1">
  <model id="decay_2">
    <notes>
      <body xmlns="http://www.w3.org/1999/xhtml">
        <p>Written by Stoich. The name of each species and parameter gives the unit of its value.</p>
      </body>
    </notes>
    <listOfCompartments>
      <compartment id="water" constant="true" spatialDimensions="3" size="1"/>
    </listOfCompartments>
    <listOfSpecies>
      <species id="A" constant="false" compartment="water" hasOnlySubstanceUnits="false" boundaryCondition="false" initialConcentration="2"/>
    </listOfSpecies>
    <listOfParameters>
      <parameter id="k" constant="true" value="0.5"/>
    </listOfParameters>
    <listOfReactions>
      <reaction id="decay" name="A -&#62;" reversible="true" fast="false">
        <listOfReactants>
          <speciesReference species="A" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci>water</ci>
              <apply>
                <times/>
                <ci>k</ci>
                <ci>A</ci>
              </apply>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
    </listOfReactions>
  </model>
</sbml>
