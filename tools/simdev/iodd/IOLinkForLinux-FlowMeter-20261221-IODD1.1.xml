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
    <DeviceIdentity vendorId="65000" vendorName="IO-Link for Linux" deviceId="1002">
      <VendorText textId="T_Simulator"/>
      <VendorUrl textId="T_HttpsExampleOrg"/>
      <DeviceName textId="T_SimulatedFlowMeter"/>
      <DeviceFamily textId="T_SimulatedDevices"/>
      <DeviceVariantCollection>
        <DeviceVariant productId="SIM-FLOW-G12">
          <Name textId="T_FlowMeterG12"/>
          <Description textId="T_FlowAndEitherVolumeOr"/>
        </DeviceVariant>
        <DeviceVariant productId="SIM-FLOW-N12">
          <Name textId="T_FlowMeterNPT12"/>
          <Description textId="T_FlowAndEitherVolumeOr"/>
        </DeviceVariant>
      </DeviceVariantCollection>
    </DeviceIdentity>
    <DeviceFunction>
      <Features blockParameter="true" dataStorage="true"/>
      <VariableCollection>
        <StdVariableRef id="V_DirectParameters_1"/>
        <StdVariableRef id="V_DirectParameters_2"/>
        <StdVariableRef id="V_SystemCommand">
          <StdSingleValueRef value="130"/>
        </StdVariableRef>
        <StdVariableRef id="V_VendorName" defaultValue="IO-Link for Linux"/>
        <StdVariableRef id="V_VendorText" defaultValue="Simulator"/>
        <StdVariableRef id="V_ProductName" defaultValue="Simulated flow meter"/>
        <StdVariableRef id="V_ProductID"/>
        <StdVariableRef id="V_ProductText" defaultValue="Flow, and either volume or temperature"/>
        <StdVariableRef id="V_SerialNumber"/>
        <StdVariableRef id="V_HardwareRevision"/>
        <StdVariableRef id="V_FirmwareRevision"/>
        <StdVariableRef id="V_ApplicationSpecificTag" defaultValue="***"/>
        <StdVariableRef id="V_ErrorCount"/>
        <StdVariableRef id="V_DeviceStatus"/>
        <StdVariableRef id="V_DetailedDeviceStatus" fixedLengthRestriction="16"/>
        <StdVariableRef id="V_ProcessDataInput"/>
        <Variable id="V_FunctionTag" index="25" accessRights="rw" defaultValue="***">
          <Datatype xsi:type="StringT" fixedLength="32" encoding="UTF-8"/>
          <Name textId="T_FunctionTag"/>
        </Variable>
        <Variable id="V_LocationTag" index="26" accessRights="rw" defaultValue="***">
          <Datatype xsi:type="StringT" fixedLength="32" encoding="UTF-8"/>
          <Name textId="T_LocationTag"/>
        </Variable>
        <Variable id="V_SecondValue" index="64" accessRights="rw" defaultValue="0">
          <Datatype xsi:type="UIntegerT" bitLength="8">
            <SingleValue value="0">
              <Name textId="T_Volume"/>
            </SingleValue>
            <SingleValue value="1">
              <Name textId="T_Temperature"/>
            </SingleValue>
          </Datatype>
          <Name textId="T_SecondValue"/>
          <Description textId="T_WhatTheInputHasBeside"/>
        </Variable>
        <Variable id="V_Filter" index="65" accessRights="rw">
          <Datatype xsi:type="RecordT" bitLength="24" subindexAccessSupported="false">
            <RecordItem subindex="1" bitOffset="8">
              <SimpleDatatype xsi:type="UIntegerT" bitLength="16">
                <ValueRange lowerValue="0" upperValue="5000"/>
              </SimpleDatatype>
              <Name textId="T_Damping"/>
            </RecordItem>
            <RecordItem subindex="2" bitOffset="1">
              <SimpleDatatype xsi:type="UIntegerT" bitLength="7">
                <ValueRange lowerValue="0" upperValue="100"/>
              </SimpleDatatype>
              <Name textId="T_CutOff"/>
            </RecordItem>
            <RecordItem subindex="3" bitOffset="0">
              <SimpleDatatype xsi:type="BooleanT">
                <SingleValue value="false">
                  <Name textId="T_Forward"/>
                </SingleValue>
                <SingleValue value="true">
                  <Name textId="T_Reverse"/>
                </SingleValue>
              </SimpleDatatype>
              <Name textId="T_Direction"/>
            </RecordItem>
          </Datatype>
          <RecordItemInfo subindex="1" defaultValue="600"/>
          <RecordItemInfo subindex="2" defaultValue="5"/>
          <RecordItemInfo subindex="3" defaultValue="false"/>
          <Name textId="T_Filter"/>
        </Variable>
      </VariableCollection>
      <ProcessDataCollection>
        <ProcessData id="P_Volume">
          <Condition variableId="V_SecondValue" value="0"/>
          <ProcessDataIn id="PI_Volume" bitLength="48">
            <Datatype xsi:type="RecordT" bitLength="48" subindexAccessSupported="false">
              <RecordItem subindex="1" bitOffset="32">
                <SimpleDatatype xsi:type="IntegerT" bitLength="16">
                  <SingleValue value="32760">
                    <Name textId="T_Overflow"/>
                  </SingleValue>
                  <ValueRange lowerValue="-500" upperValue="5000"/>
                </SimpleDatatype>
                <Name textId="T_Flow"/>
              </RecordItem>
              <RecordItem subindex="2" bitOffset="0">
                <SimpleDatatype xsi:type="Float32T"/>
                <Name textId="T_Volume"/>
              </RecordItem>
            </Datatype>
            <Name textId="T_Input"/>
          </ProcessDataIn>
        </ProcessData>
        <ProcessData id="P_Temperature">
          <Condition variableId="V_SecondValue" value="1"/>
          <ProcessDataIn id="PI_Temperature" bitLength="48">
            <Datatype xsi:type="RecordT" bitLength="48" subindexAccessSupported="false">
              <RecordItem subindex="1" bitOffset="32">
                <SimpleDatatype xsi:type="IntegerT" bitLength="16">
                  <SingleValue value="32760">
                    <Name textId="T_Overflow"/>
                  </SingleValue>
                  <ValueRange lowerValue="-500" upperValue="5000"/>
                </SimpleDatatype>
                <Name textId="T_Flow"/>
              </RecordItem>
              <RecordItem subindex="2" bitOffset="16">
                <SimpleDatatype xsi:type="IntegerT" bitLength="16">
                  <ValueRange lowerValue="-200" upperValue="900"/>
                </SimpleDatatype>
                <Name textId="T_Temperature"/>
              </RecordItem>
            </Datatype>
            <Name textId="T_Input"/>
          </ProcessDataIn>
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
        <StdEventRef code="35856"/>
        <Event code="6176" type="Warning">
          <Name textId="T_PipeEmpty"/>
        </Event>
      </EventCollection>
      <UserInterface>
        <ProcessDataRefCollection>
          <ProcessDataRef processDataId="PI_Volume">
            <ProcessDataRecordItemInfo subindex="1" gradient="0.01" offset="0" unitCode="1352" displayFormat="Dec.2"/>
            <ProcessDataRecordItemInfo subindex="2" gradient="1" offset="0" unitCode="1038" displayFormat="Dec.1"/>
          </ProcessDataRef>
          <ProcessDataRef processDataId="PI_Temperature">
            <ProcessDataRecordItemInfo subindex="1" gradient="0.01" offset="0" unitCode="1352" displayFormat="Dec.2"/>
            <ProcessDataRecordItemInfo subindex="2" gradient="0.1" offset="0" unitCode="1001" displayFormat="Dec.1"/>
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
            <VariableRef variableId="V_SecondValue"/>
            <RecordItemRef variableId="V_Filter" subindex="1" gradient="0.001" offset="0" unitCode="1054" displayFormat="Dec.3"/>
            <RecordItemRef variableId="V_Filter" subindex="2" gradient="0.01" offset="0" unitCode="1352" displayFormat="Dec.2"/>
            <RecordItemRef variableId="V_Filter" subindex="3"/>
            <VariableRef variableId="V_SystemCommand">
              <Button buttonValue="130"/>
            </VariableRef>
          </Menu>
          <Menu id="M_Observation">
            <Name textId="T_Observation"/>
            <VariableRef variableId="V_ProcessDataInput"/>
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
      <PhysicalLayer bitrate="COM3" minCycleTime="3000" sioSupported="false" mSequenceCapability="45">
        <Connection xsi:type="M12-4ConnectionT">
          <ProductRef productId="SIM-FLOW-G12"/>
          <ProductRef productId="SIM-FLOW-N12"/>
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
      <Text id="T_Volume" value="Volume"/>
      <Text id="T_Temperature" value="Temperature"/>
      <Text id="T_SecondValue" value="Second value"/>
      <Text id="T_WhatTheInputHasBeside" value="What the input has beside the flow"/>
      <Text id="T_Forward" value="Forward"/>
      <Text id="T_Reverse" value="Reverse"/>
      <Text id="T_Damping" value="Damping"/>
      <Text id="T_CutOff" value="Cut-off"/>
      <Text id="T_Direction" value="Direction"/>
      <Text id="T_Filter" value="Filter"/>
      <Text id="T_Overflow" value="Overflow"/>
      <Text id="T_Flow" value="Flow"/>
      <Text id="T_Input" value="Input"/>
      <Text id="T_PipeEmpty" value="Pipe empty"/>
      <Text id="T_FunctionTag" value="Function tag"/>
      <Text id="T_LocationTag" value="Location tag"/>
      <Text id="T_Simulator" value="Simulator"/>
      <Text id="T_HttpsExampleOrg" value="https://example.org/"/>
      <Text id="T_SimulatedFlowMeter" value="Simulated flow meter"/>
      <Text id="T_SimulatedDevices" value="Simulated devices"/>
      <Text id="T_FlowMeterG12" value="Flow meter, G 1/2"/>
      <Text id="T_FlowAndEitherVolumeOr" value="Flow, and either volume or temperature"/>
      <Text id="T_FlowMeterNPT12" value="Flow meter, NPT 1/2"/>
      <Text id="T_Identification" value="Identification"/>
      <Text id="T_Parameter" value="Parameter"/>
      <Text id="T_Observation" value="Observation"/>
      <Text id="T_Diagnosis" value="Diagnosis"/>
    </PrimaryLanguage>
  </ExternalTextCollection>
  <Stamp crc="4149096585">
    <Checker name="IO-Link for Linux stamp" version="V1.0"/>
  </Stamp>
</IODevice>
