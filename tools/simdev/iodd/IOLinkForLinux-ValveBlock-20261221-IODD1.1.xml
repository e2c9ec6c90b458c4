<?xml version="1.0" encoding="UTF-8"?>
<!-- SPDX-License-Identifier: GPL-2.0 -->
<IODevice xmlns="http://www.io-link.com/IODD/2010/10" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:schemaLocation="http://www.io-link.com/IODD/2010/10 IODD1.1.xsd">
  <DocumentInfo version="V1.0" releaseDate="2026-12-21" copyright="IO-Link for Linux"/>
  <ProfileHeader>
    <ProfileIdentification>IO Device Profile</ProfileIdentification>
    <ProfileRevision>1.1</ProfileRevision>
    <ProfileName>Device Profile for IO Devices</ProfileName>
    <ProfileSource>IO-Link Consortium</ProfileSource>
    <ProfileClassID>Device</ProfileClassID>
    <ISO15745Reference>
      <ISO15745Part>1</ISO15745Part>
      <ISO15745Edition>1</ISO15745Edition>
      <ProfileTechnology>IODD</ProfileTechnology>
    </ISO15745Reference>
  </ProfileHeader>
  <ProfileBody>
    <DeviceIdentity vendorId="65000" vendorName="IO-Link for Linux" deviceId="1001">
      <VendorText textId="T_Simulator"/>
      <VendorUrl textId="T_HttpsExampleOrg"/>
      <DeviceName textId="T_SimulatedValveBlock"/>
      <DeviceFamily textId="T_SimulatedDevices"/>
      <DeviceVariantCollection>
        <DeviceVariant productId="SIM-VALVE-4">
          <Name textId="T_SimulatedValveBlock"/>
          <Description textId="T_FourPneumaticValvesAndA"/>
        </DeviceVariant>
      </DeviceVariantCollection>
    </DeviceIdentity>
    <DeviceFunction>
      <Features blockParameter="true" dataStorage="true"/>
      <VariableCollection>
        <StdVariableRef id="V_DirectParameters_1"/>
        <StdVariableRef id="V_DirectParameters_2"/>
        <StdVariableRef id="V_SystemCommand">
          <StdSingleValueRef value="128"/>
          <StdSingleValueRef value="129"/>
          <StdSingleValueRef value="130"/>
          <StdSingleValueRef value="131"/>
        </StdVariableRef>
        <StdVariableRef id="V_VendorName" defaultValue="IO-Link for Linux"/>
        <StdVariableRef id="V_VendorText" defaultValue="Simulator"/>
        <StdVariableRef id="V_ProductName" defaultValue="Simulated valve block"/>
        <StdVariableRef id="V_ProductID"/>
        <StdVariableRef id="V_ProductText" defaultValue="Four pneumatic valves and a pressure sensor"/>
        <StdVariableRef id="V_SerialNumber"/>
        <StdVariableRef id="V_HardwareRevision"/>
        <StdVariableRef id="V_FirmwareRevision"/>
        <StdVariableRef id="V_ApplicationSpecificTag" defaultValue="***"/>
        <StdVariableRef id="V_ErrorCount"/>
        <StdVariableRef id="V_DeviceStatus"/>
        <StdVariableRef id="V_DetailedDeviceStatus" fixedLengthRestriction="16"/>
        <StdVariableRef id="V_ProcessDataInput"/>
        <StdVariableRef id="V_ProcessDataOutput"/>
        <Variable id="V_FunctionTag" index="25" accessRights="rw" defaultValue="***">
          <Datatype xsi:type="StringT" fixedLength="32" encoding="UTF-8"/>
          <Name textId="T_FunctionTag"/>
        </Variable>
        <Variable id="V_LocationTag" index="26" accessRights="rw" defaultValue="***">
          <Datatype xsi:type="StringT" fixedLength="32" encoding="UTF-8"/>
          <Name textId="T_LocationTag"/>
        </Variable>
        <Variable id="V_LowPressure" index="64" accessRights="rw" defaultValue="300">
          <Datatype xsi:type="UIntegerT" bitLength="16">
            <SingleValue value="0">
              <Name textId="T_Off"/>
            </SingleValue>
            <ValueRange lowerValue="100" upperValue="800"/>
          </Datatype>
          <Name textId="T_LowPressureLimit"/>
          <Description textId="T_AWarningStandsBelowThis"/>
        </Variable>
        <Variable id="V_HoldCurrent" index="65" accessRights="rw">
          <Datatype xsi:type="RecordT" bitLength="32">
            <RecordItem subindex="1" bitOffset="24">
              <SimpleDatatype xsi:type="UIntegerT" bitLength="8">
                <ValueRange lowerValue="20" upperValue="100"/>
              </SimpleDatatype>
              <Name textId="T_HoldCurrent1"/>
            </RecordItem>
            <RecordItem subindex="2" bitOffset="16">
              <SimpleDatatype xsi:type="UIntegerT" bitLength="8">
                <ValueRange lowerValue="20" upperValue="100"/>
              </SimpleDatatype>
              <Name textId="T_HoldCurrent2"/>
            </RecordItem>
            <RecordItem subindex="3" bitOffset="8">
              <SimpleDatatype xsi:type="UIntegerT" bitLength="8">
                <ValueRange lowerValue="20" upperValue="100"/>
              </SimpleDatatype>
              <Name textId="T_HoldCurrent3"/>
            </RecordItem>
            <RecordItem subindex="4" bitOffset="0">
              <SimpleDatatype xsi:type="UIntegerT" bitLength="8">
                <ValueRange lowerValue="20" upperValue="100"/>
              </SimpleDatatype>
              <Name textId="T_HoldCurrent4"/>
            </RecordItem>
          </Datatype>
          <RecordItemInfo subindex="1" defaultValue="60"/>
          <RecordItemInfo subindex="2" defaultValue="60"/>
          <RecordItemInfo subindex="3" defaultValue="60"/>
          <RecordItemInfo subindex="4" defaultValue="60"/>
          <Name textId="T_HoldCurrents"/>
          <Description textId="T_TheShareOfTheFull"/>
        </Variable>
        <Variable id="V_Switchings" index="80" accessRights="ro" defaultValue="0" dynamic="true">
          <Datatype xsi:type="UIntegerT" bitLength="32"/>
          <Name textId="T_SwitchingCycles"/>
        </Variable>
      </VariableCollection>
      <ProcessDataCollection>
        <ProcessData id="P_Data">
          <ProcessDataIn id="PI_Data" bitLength="16">
            <Datatype xsi:type="RecordT" bitLength="16" subindexAccessSupported="false">
              <RecordItem subindex="1" bitOffset="4">
                <SimpleDatatype xsi:type="UIntegerT" bitLength="12">
                  <SingleValue value="4095">
                    <Name textId="T_SensorFault"/>
                  </SingleValue>
                  <ValueRange lowerValue="0" upperValue="1000"/>
                </SimpleDatatype>
                <Name textId="T_SupplyPressure"/>
              </RecordItem>
              <RecordItem subindex="2" bitOffset="0">
                <SimpleDatatype xsi:type="BooleanT">
                  <SingleValue value="false">
                    <Name textId="T_Good"/>
                  </SingleValue>
                  <SingleValue value="true">
                    <Name textId="T_Faulty"/>
                  </SingleValue>
                </SimpleDatatype>
                <Name textId="T_Coils"/>
              </RecordItem>
            </Datatype>
            <Name textId="T_Input"/>
          </ProcessDataIn>
          <ProcessDataOut id="PO_Data" bitLength="4">
            <Datatype xsi:type="RecordT" bitLength="4" subindexAccessSupported="false">
              <RecordItem subindex="1" bitOffset="0">
                <SimpleDatatype xsi:type="BooleanT">
                  <SingleValue value="false">
                    <Name textId="T_Closed"/>
                  </SingleValue>
                  <SingleValue value="true">
                    <Name textId="T_Open"/>
                  </SingleValue>
                </SimpleDatatype>
                <Name textId="T_Valve1"/>
              </RecordItem>
              <RecordItem subindex="2" bitOffset="1">
                <SimpleDatatype xsi:type="BooleanT">
                  <SingleValue value="false">
                    <Name textId="T_Closed"/>
                  </SingleValue>
                  <SingleValue value="true">
                    <Name textId="T_Open"/>
                  </SingleValue>
                </SimpleDatatype>
                <Name textId="T_Valve2"/>
              </RecordItem>
              <RecordItem subindex="3" bitOffset="2">
                <SimpleDatatype xsi:type="BooleanT">
                  <SingleValue value="false">
                    <Name textId="T_Closed"/>
                  </SingleValue>
                  <SingleValue value="true">
                    <Name textId="T_Open"/>
                  </SingleValue>
                </SimpleDatatype>
                <Name textId="T_Valve3"/>
              </RecordItem>
              <RecordItem subindex="4" bitOffset="3">
                <SimpleDatatype xsi:type="BooleanT">
                  <SingleValue value="false">
                    <Name textId="T_Closed"/>
                  </SingleValue>
                  <SingleValue value="true">
                    <Name textId="T_Open"/>
                  </SingleValue>
                </SimpleDatatype>
                <Name textId="T_Valve4"/>
              </RecordItem>
            </Datatype>
            <Name textId="T_Output"/>
          </ProcessDataOut>
        </ProcessData>
      </ProcessDataCollection>
      <ErrorTypeCollection>
        <StdErrorTypeRef additionalCode="17"/>
        <StdErrorTypeRef additionalCode="18"/>
        <StdErrorTypeRef additionalCode="34"/>
        <StdErrorTypeRef additionalCode="35"/>
        <StdErrorTypeRef additionalCode="48"/>
        <StdErrorTypeRef additionalCode="49"/>
        <StdErrorTypeRef additionalCode="50"/>
        <StdErrorTypeRef additionalCode="51"/>
        <StdErrorTypeRef additionalCode="52"/>
        <StdErrorTypeRef additionalCode="53"/>
        <StdErrorTypeRef additionalCode="54"/>
        <StdErrorTypeRef additionalCode="65"/>
      </ErrorTypeCollection>
      <EventCollection>
        <StdEventRef code="30480"/>
        <Event code="6160" type="Error">
          <Name textId="T_CoilOpen"/>
          <Description textId="T_NoCurrentFlowsThroughA"/>
        </Event>
        <Event code="6161" type="Warning">
          <Name textId="T_LowPressure"/>
        </Event>
      </EventCollection>
      <UserInterface>
        <ProcessDataRefCollection>
          <ProcessDataRef processDataId="PI_Data">
            <ProcessDataRecordItemInfo subindex="1" gradient="0.01" offset="0" unitCode="1137" displayFormat="Dec.2"/>
          </ProcessDataRef>
        </ProcessDataRefCollection>
        <MenuCollection>
          <Menu id="M_Identification">
            <Name textId="T_Identification"/>
            <VariableRef variableId="V_VendorName"/>
            <VariableRef variableId="V_VendorText"/>
            <VariableRef variableId="V_ProductName"/>
            <VariableRef variableId="V_ProductID"/>
            <VariableRef variableId="V_ProductText"/>
            <VariableRef variableId="V_SerialNumber"/>
            <VariableRef variableId="V_HardwareRevision"/>
            <VariableRef variableId="V_FirmwareRevision"/>
            <VariableRef variableId="V_ApplicationSpecificTag"/>
            <VariableRef variableId="V_FunctionTag"/>
            <VariableRef variableId="V_LocationTag"/>
          </Menu>
          <Menu id="M_Parameter">
            <Name textId="T_Parameter"/>
            <VariableRef variableId="V_LowPressure" gradient="0.01" offset="0" unitCode="1137" displayFormat="Dec.2"/>
            <RecordItemRef variableId="V_HoldCurrent" subindex="1" gradient="1" offset="0" unitCode="1342" displayFormat="Dec.0"/>
            <RecordItemRef variableId="V_HoldCurrent" subindex="2" gradient="1" offset="0" unitCode="1342" displayFormat="Dec.0"/>
            <RecordItemRef variableId="V_HoldCurrent" subindex="3" gradient="1" offset="0" unitCode="1342" displayFormat="Dec.0"/>
            <RecordItemRef variableId="V_HoldCurrent" subindex="4" gradient="1" offset="0" unitCode="1342" displayFormat="Dec.0"/>
            <VariableRef variableId="V_SystemCommand">
              <Button buttonValue="128"/>
            </VariableRef>
            <VariableRef variableId="V_SystemCommand">
              <Button buttonValue="129"/>
            </VariableRef>
            <VariableRef variableId="V_SystemCommand">
              <Button buttonValue="130"/>
            </VariableRef>
            <VariableRef variableId="V_SystemCommand">
              <Button buttonValue="131"/>
            </VariableRef>
          </Menu>
          <Menu id="M_Observation">
            <Name textId="T_Observation"/>
            <VariableRef variableId="V_ProcessDataInput"/>
            <VariableRef variableId="V_Switchings"/>
          </Menu>
          <Menu id="M_Diagnosis">
            <Name textId="T_Diagnosis"/>
            <VariableRef variableId="V_DeviceStatus"/>
            <VariableRef variableId="V_DetailedDeviceStatus"/>
            <VariableRef variableId="V_ErrorCount"/>
          </Menu>
        </MenuCollection>
        <ObserverRoleMenuSet>
          <IdentificationMenu menuId="M_Identification"/>
          <ObservationMenu menuId="M_Observation"/>
          <DiagnosisMenu menuId="M_Diagnosis"/>
        </ObserverRoleMenuSet>
        <MaintenanceRoleMenuSet>
          <IdentificationMenu menuId="M_Identification"/>
          <ParameterMenu menuId="M_Parameter"/>
          <ObservationMenu menuId="M_Observation"/>
          <DiagnosisMenu menuId="M_Diagnosis"/>
        </MaintenanceRoleMenuSet>
        <SpecialistRoleMenuSet>
          <IdentificationMenu menuId="M_Identification"/>
          <ParameterMenu menuId="M_Parameter"/>
          <ObservationMenu menuId="M_Observation"/>
          <DiagnosisMenu menuId="M_Diagnosis"/>
        </SpecialistRoleMenuSet>
      </UserInterface>
    </DeviceFunction>
  </ProfileBody>
  <CommNetworkProfile xsi:type="IOLinkCommNetworkProfileT" iolinkRevision="V1.1">
    <TransportLayers>
      <PhysicalLayer bitrate="COM2" minCycleTime="4000" sioSupported="false" mSequenceCapability="27">
        <Connection xsi:type="M12-4ConnectionT">
          <ProductRef productId="SIM-VALVE-4"/>
          <Wire1 function="L+"/>
          <Wire2 function="NC"/>
          <Wire3 function="L-"/>
          <Wire4 function="C/Q"/>
        </Connection>
      </PhysicalLayer>
    </TransportLayers>
    <Test>
      <Config1 index="24" testValue="0x41"/>
    </Test>
  </CommNetworkProfile>
  <ExternalTextCollection>
    <PrimaryLanguage xml:lang="en">
      <Text id="T_Off" value="Off"/>
      <Text id="T_LowPressureLimit" value="Low pressure limit"/>
      <Text id="T_AWarningStandsBelowThis" value="A warning stands below this pressure"/>
      <Text id="T_HoldCurrent1" value="Hold current 1"/>
      <Text id="T_HoldCurrent2" value="Hold current 2"/>
      <Text id="T_HoldCurrent3" value="Hold current 3"/>
      <Text id="T_HoldCurrent4" value="Hold current 4"/>
      <Text id="T_HoldCurrents" value="Hold currents"/>
      <Text id="T_TheShareOfTheFull" value="The share of the full current that keeps each valve open"/>
      <Text id="T_SwitchingCycles" value="Switching cycles"/>
      <Text id="T_SensorFault" value="Sensor fault"/>
      <Text id="T_Good" value="Good"/>
      <Text id="T_Faulty" value="Faulty"/>
      <Text id="T_SupplyPressure" value="Supply pressure"/>
      <Text id="T_Coils" value="Coils"/>
      <Text id="T_Input" value="Input"/>
      <Text id="T_Closed" value="Closed"/>
      <Text id="T_Open" value="Open"/>
      <Text id="T_Valve1" value="Valve 1"/>
      <Text id="T_Valve2" value="Valve 2"/>
      <Text id="T_Valve3" value="Valve 3"/>
      <Text id="T_Valve4" value="Valve 4"/>
      <Text id="T_Output" value="Output"/>
      <Text id="T_CoilOpen" value="Coil open"/>
      <Text id="T_NoCurrentFlowsThroughA" value="No current flows through a valve"/>
      <Text id="T_LowPressure" value="Low pressure"/>
      <Text id="T_FunctionTag" value="Function tag"/>
      <Text id="T_LocationTag" value="Location tag"/>
      <Text id="T_Simulator" value="Simulator"/>
      <Text id="T_HttpsExampleOrg" value="https://example.org/"/>
      <Text id="T_SimulatedValveBlock" value="Simulated valve block"/>
      <Text id="T_SimulatedDevices" value="Simulated devices"/>
      <Text id="T_FourPneumaticValvesAndA" value="Four pneumatic valves and a pressure sensor"/>
      <Text id="T_Identification" value="Identification"/>
      <Text id="T_Parameter" value="Parameter"/>
      <Text id="T_Observation" value="Observation"/>
      <Text id="T_Diagnosis" value="Diagnosis"/>
    </PrimaryLanguage>
  </ExternalTextCollection>
  <Stamp crc="1403288126">
    <Checker name="IO-Link for Linux stamp" version="V1.0"/>
  </Stamp>
</IODevice>
