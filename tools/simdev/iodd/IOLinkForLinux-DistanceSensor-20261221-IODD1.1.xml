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
    <DeviceIdentity vendorId="65000" vendorName="IO-Link for Linux" deviceId="1">
      <VendorText textId="T_Simulator"/>
      <VendorUrl textId="T_HttpsExampleOrg"/>
      <DeviceName textId="T_SimulatedDistanceSensor"/>
      <DeviceFamily textId="T_SimulatedDevices"/>
      <DeviceVariantCollection>
        <DeviceVariant productId="SIM-1">
          <Name textId="T_SimulatedDistanceSensor"/>
          <Description textId="T_DistanceTemperatureASwitchingSignal"/>
        </DeviceVariant>
      </DeviceVariantCollection>
    </DeviceIdentity>
    <DeviceFunction>
      <Features blockParameter="true" dataStorage="true">
        <SupportedAccessLocks parameter="false" dataStorage="true" localParameterization="false" localUserInterface="false"/>
      </Features>
      <VariableCollection>
        <StdVariableRef id="V_DirectParameters_1"/>
        <StdVariableRef id="V_DirectParameters_2"/>
        <StdVariableRef id="V_SystemCommand">
          <StdSingleValueRef value="128"/>
          <StdSingleValueRef value="130"/>
          <StdSingleValueRef value="131"/>
          <SingleValue value="160">
            <Name textId="T_TeachSwitchPoint"/>
          </SingleValue>
          <SingleValue value="161">
            <Name textId="T_SendPing"/>
          </SingleValue>
        </StdVariableRef>
        <StdVariableRef id="V_DeviceAccessLocks"/>
        <StdVariableRef id="V_VendorName" defaultValue="IO-Link for Linux"/>
        <StdVariableRef id="V_VendorText" defaultValue="Simulator"/>
        <StdVariableRef id="V_ProductName" defaultValue="Simulated distance sensor"/>
        <StdVariableRef id="V_ProductID"/>
        <StdVariableRef id="V_ProductText" defaultValue="Distance, temperature, a switching signal and a lamp"/>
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
        <Variable id="V_SwitchPoint" index="64" accessRights="rw" defaultValue="1000">
          <Datatype xsi:type="UIntegerT" bitLength="16">
            <ValueRange lowerValue="100" upperValue="2000"/>
          </Datatype>
          <Name textId="T_SwitchPoint"/>
          <Description textId="T_TheSignalIsOnBelow"/>
        </Variable>
        <Variable id="V_TemperatureLimit" index="65" accessRights="rw" defaultValue="70">
          <Datatype xsi:type="IntegerT" bitLength="8">
            <ValueRange lowerValue="-40" upperValue="100"/>
          </Datatype>
          <Name textId="T_TemperatureLimit"/>
          <Description textId="T_AWarningStandsAboveThis"/>
        </Variable>
        <Variable id="V_Notes" index="66" accessRights="rw" defaultValue="">
          <Datatype xsi:type="StringT" fixedLength="232" encoding="UTF-8"/>
          <Name textId="T_Notes"/>
          <Description textId="T_KeptButWithNoMeaning"/>
        </Variable>
        <Variable id="V_Adjustment" index="256" accessRights="rw">
          <Datatype xsi:type="RecordT" bitLength="24">
            <RecordItem subindex="1" bitOffset="8">
              <SimpleDatatype xsi:type="IntegerT" bitLength="16">
                <ValueRange lowerValue="-100" upperValue="100"/>
              </SimpleDatatype>
              <Name textId="T_Offset"/>
            </RecordItem>
            <RecordItem subindex="2" bitOffset="0">
              <SimpleDatatype xsi:type="UIntegerT" bitLength="8">
                <SingleValue value="0">
                  <Name textId="T_Normal"/>
                </SingleValue>
                <SingleValue value="1">
                  <Name textId="T_Inverted"/>
                </SingleValue>
              </SimpleDatatype>
              <Name textId="T_SignalLogic"/>
            </RecordItem>
          </Datatype>
          <RecordItemInfo subindex="1" defaultValue="0"/>
          <RecordItemInfo subindex="2" defaultValue="0"/>
          <Name textId="T_Adjustment"/>
        </Variable>
      </VariableCollection>
      <ProcessDataCollection>
        <ProcessData id="P_Data">
          <ProcessDataIn id="PI_Data" bitLength="32">
            <Datatype xsi:type="RecordT" bitLength="32" subindexAccessSupported="false">
              <RecordItem subindex="1" bitOffset="16">
                <SimpleDatatype xsi:type="UIntegerT" bitLength="16"/>
                <Name textId="T_Distance"/>
              </RecordItem>
              <RecordItem subindex="2" bitOffset="8">
                <SimpleDatatype xsi:type="IntegerT" bitLength="8"/>
                <Name textId="T_Temperature"/>
              </RecordItem>
              <RecordItem subindex="3" bitOffset="0">
                <SimpleDatatype xsi:type="BooleanT">
                  <SingleValue value="false">
                    <Name textId="T_Off"/>
                  </SingleValue>
                  <SingleValue value="true">
                    <Name textId="T_On"/>
                  </SingleValue>
                </SimpleDatatype>
                <Name textId="T_SwitchingSignal"/>
              </RecordItem>
              <RecordItem subindex="4" bitOffset="1">
                <SimpleDatatype xsi:type="BooleanT">
                  <SingleValue value="false">
                    <Name textId="T_Off"/>
                  </SingleValue>
                  <SingleValue value="true">
                    <Name textId="T_On"/>
                  </SingleValue>
                </SimpleDatatype>
                <Name textId="T_LampLit"/>
              </RecordItem>
            </Datatype>
            <Name textId="T_Input"/>
          </ProcessDataIn>
          <ProcessDataOut id="PO_Data" bitLength="8">
            <Datatype xsi:type="RecordT" bitLength="8" subindexAccessSupported="false">
              <RecordItem subindex="1" bitOffset="0">
                <SimpleDatatype xsi:type="BooleanT">
                  <SingleValue value="false">
                    <Name textId="T_Off"/>
                  </SingleValue>
                  <SingleValue value="true">
                    <Name textId="T_On"/>
                  </SingleValue>
                </SimpleDatatype>
                <Name textId="T_Lamp"/>
              </RecordItem>
            </Datatype>
            <Name textId="T_Output"/>
          </ProcessDataOut>
        </ProcessData>
      </ProcessDataCollection>
      <ErrorTypeCollection>
        <StdErrorTypeRef additionalCode="17"/>
        <StdErrorTypeRef additionalCode="18"/>
        <StdErrorTypeRef additionalCode="35"/>
        <StdErrorTypeRef additionalCode="49"/>
        <StdErrorTypeRef additionalCode="50"/>
        <StdErrorTypeRef additionalCode="51"/>
        <StdErrorTypeRef additionalCode="52"/>
        <StdErrorTypeRef additionalCode="53"/>
        <StdErrorTypeRef additionalCode="54"/>
      </ErrorTypeCollection>
      <EventCollection>
        <StdEventRef code="16912"/>
        <Event code="6144" type="Notification">
          <Name textId="T_Ping"/>
        </Event>
      </EventCollection>
      <UserInterface>
        <ProcessDataRefCollection>
          <ProcessDataRef processDataId="PI_Data">
            <ProcessDataRecordItemInfo subindex="1" gradient="1" offset="0" unitCode="1013" displayFormat="Dec.0"/>
            <ProcessDataRecordItemInfo subindex="2" gradient="1" offset="0" unitCode="1001" displayFormat="Dec.0"/>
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
            <VariableRef variableId="V_SwitchPoint" gradient="1" offset="0" unitCode="1013" displayFormat="Dec.0"/>
            <VariableRef variableId="V_TemperatureLimit" gradient="1" offset="0" unitCode="1001" displayFormat="Dec.0"/>
            <RecordItemRef variableId="V_Adjustment" subindex="1" gradient="1" offset="0" unitCode="1013" displayFormat="Dec.0"/>
            <RecordItemRef variableId="V_Adjustment" subindex="2"/>
            <VariableRef variableId="V_Notes"/>
            <VariableRef variableId="V_SystemCommand">
              <Button buttonValue="160"/>
            </VariableRef>
            <VariableRef variableId="V_SystemCommand">
              <Button buttonValue="161"/>
            </VariableRef>
            <VariableRef variableId="V_SystemCommand">
              <Button buttonValue="128"/>
            </VariableRef>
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
      <PhysicalLayer bitrate="COM3" minCycleTime="2000" sioSupported="true" mSequenceCapability="25">
        <Connection xsi:type="M12-4ConnectionT">
          <ProductRef productId="SIM-1"/>
          <Wire1 function="L+"/>
          <Wire2 function="Other"/>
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
      <Text id="T_SwitchPoint" value="Switch point"/>
      <Text id="T_TheSignalIsOnBelow" value="The signal is on below this distance"/>
      <Text id="T_TemperatureLimit" value="Temperature limit"/>
      <Text id="T_AWarningStandsAboveThis" value="A warning stands above this temperature"/>
      <Text id="T_Notes" value="Notes"/>
      <Text id="T_KeptButWithNoMeaning" value="Kept, but with no meaning to the device"/>
      <Text id="T_Normal" value="Normal"/>
      <Text id="T_Inverted" value="Inverted"/>
      <Text id="T_Offset" value="Offset"/>
      <Text id="T_SignalLogic" value="Signal logic"/>
      <Text id="T_Adjustment" value="Adjustment"/>
      <Text id="T_Off" value="Off"/>
      <Text id="T_On" value="On"/>
      <Text id="T_Distance" value="Distance"/>
      <Text id="T_Temperature" value="Temperature"/>
      <Text id="T_SwitchingSignal" value="Switching signal"/>
      <Text id="T_LampLit" value="Lamp lit"/>
      <Text id="T_Input" value="Input"/>
      <Text id="T_Lamp" value="Lamp"/>
      <Text id="T_Output" value="Output"/>
      <Text id="T_Ping" value="Ping"/>
      <Text id="T_FunctionTag" value="Function tag"/>
      <Text id="T_LocationTag" value="Location tag"/>
      <Text id="T_Simulator" value="Simulator"/>
      <Text id="T_HttpsExampleOrg" value="https://example.org/"/>
      <Text id="T_SimulatedDistanceSensor" value="Simulated distance sensor"/>
      <Text id="T_SimulatedDevices" value="Simulated devices"/>
      <Text id="T_DistanceTemperatureASwitchingSignal" value="Distance, temperature, a switching signal and a lamp"/>
      <Text id="T_TeachSwitchPoint" value="Teach switch point"/>
      <Text id="T_SendPing" value="Send ping"/>
      <Text id="T_Identification" value="Identification"/>
      <Text id="T_Parameter" value="Parameter"/>
      <Text id="T_Observation" value="Observation"/>
      <Text id="T_Diagnosis" value="Diagnosis"/>
    </PrimaryLanguage>
  </ExternalTextCollection>
  <Stamp crc="2131786639">
    <Checker name="IO-Link for Linux stamp" version="V1.0"/>
  </Stamp>
</IODevice>
