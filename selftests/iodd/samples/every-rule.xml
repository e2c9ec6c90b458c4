<?xml version="1.0" encoding="UTF-8"?>
<!-- SPDX-License-Identifier: GPL-2.0 -->
<IODevice xmlns="http://www.io-link.com/IODD/2010/10" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance">
	<DocumentInfo version="V1.0" releaseDate="2026-01-01" copyright="none"/>
	<ProfileBody>
		<DeviceIdentity vendorId="65000" vendorName="Test" deviceId="7" additionalDeviceIds="5 6">
			<VendorLogo name="test-logo.png"/>
			<DeviceName textId="T_Pr_fling"/>
			<DeviceVariantCollection>
				<DeviceVariant productId="A1">
					<Name textId="T_Model_A"/>
				</DeviceVariant>
			</DeviceVariantCollection>
		</DeviceIdentity>
		<DeviceFunction>
			<Features blockParameter="true" dataStorage="0" profileCharacteristic="0 10 10"/>
			<DatatypeCollection>
				<Datatype xsi:type="IntegerT" id="D_Level" bitLength="14">
					<ValueRange lowerValue="-500" upperValue="1500"/>
					<SingleValue value="8184">
						<Name textId="T_Overload"/>
					</SingleValue>
				</Datatype>
			</DatatypeCollection>
			<VariableCollection>
				<StdVariableRef id="V_SystemCommand">
					<StdSingleValueRef value="130"/>
					<SingleValue value="160">
						<Name textId="T_Teach"/>
					</SingleValue>
				</StdVariableRef>
				<StdVariableRef id="V_ProductID"/>
				<StdVariableRef id="V_ApplicationSpecificTag" fixedLengthRestriction="16" defaultValue="***"/>
				<StdVariableRef id="V_DetailedDeviceStatus" fixedLengthRestriction="2"/>
				<StdVariableRef id="V_ProcessDataInput"/>
				<DirectParameterOverlay id="V_Page" accessRights="rw">
					<Datatype xsi:type="RecordT" bitLength="16">
						<RecordItem subindex="1" bitOffset="0">
							<SimpleDatatype xsi:type="UIntegerT" bitLength="16"/>
							<Name textId="T_Gain"/>
						</RecordItem>
					</Datatype>
					<RecordItemInfo subindex="1" defaultValue="258"/>
					<Name textId="T_Page"/>
				</DirectParameterOverlay>
				<Variable id="V_Switchpoint" index="64" accessRights="rw" defaultValue="-10">
					<DatatypeRef datatypeId="D_Level"/>
					<Name textId="T_Switch_point"/>
				</Variable>
				<Variable id="V_Unit" index="65" accessRights="rw" defaultValue="0">
					<Datatype xsi:type="UIntegerT" bitLength="2">
						<SingleValue value="0">
							<Name textId="T_Celsius"/>
						</SingleValue>
						<SingleValue value="1">
							<Name textId="T_Fahrenheit"/>
						</SingleValue>
					</Datatype>
					<Name textId="T_Unit"/>
				</Variable>
				<Variable id="V_Setup" index="66" accessRights="rw">
					<Datatype xsi:type="RecordT" bitLength="40" subindexAccessSupported="false">
						<RecordItem subindex="1" bitOffset="36">
							<SimpleDatatype xsi:type="UIntegerT" bitLength="3"/>
							<Name textId="T_Mode"/>
						</RecordItem>
						<RecordItem subindex="2" bitOffset="32">
							<SimpleDatatype xsi:type="BooleanT"/>
							<Name textId="T_Invert"/>
						</RecordItem>
						<RecordItem subindex="4" bitOffset="8">
							<SimpleDatatype xsi:type="StringT" fixedLength="3" encoding="US-ASCII"/>
							<Name textId="T_Code"/>
						</RecordItem>
						<RecordItem subindex="5" bitOffset="0" accessRightRestriction="ro">
							<SimpleDatatype xsi:type="UIntegerT" bitLength="8">
								<ValueRange lowerValue="1" upperValue="9"/>
							</SimpleDatatype>
							<Name textId="T_Count"/>
						</RecordItem>
					</Datatype>
					<Name textId="T_Setup"/>
				</Variable>
				<Variable id="V_Other" index="67" accessRights="rw">
					<Datatype xsi:type="RecordT" bitLength="8">
						<RecordItem subindex="1" bitOffset="0">
							<SimpleDatatype xsi:type="UIntegerT" bitLength="8"/>
							<Name textId="T_Mode"/>
						</RecordItem>
					</Datatype>
					<Name textId="T_Other"/>
				</Variable>
				<Variable id="V_Nibbles" index="68" accessRights="rw" defaultValue="-2">
					<Datatype xsi:type="ArrayT" count="3">
						<SimpleDatatype xsi:type="IntegerT" bitLength="4"/>
					</Datatype>
					<Name textId="T_Nibbles"/>
				</Variable>
				<Variable id="V_Start" index="69" accessRights="rw" defaultValue="2021-02-01T12:13:14.567">
					<Datatype xsi:type="TimeT"/>
					<Name textId="T_Start"/>
				</Variable>
				<Variable id="V_Delay" index="70" accessRights="rw" defaultValue="-PT90061.5S">
					<Datatype xsi:type="TimeSpanT"/>
					<Name textId="T_Delay"/>
				</Variable>
				<Variable id="V_Ratio" index="71" accessRights="rw" defaultValue="0.1">
					<Datatype xsi:type="Float32T">
						<ValueRange lowerValue="-INF" upperValue="1e3"/>
					</Datatype>
					<Name textId="T_Ratio"/>
				</Variable>
				<Variable id="V_Wide" index="72" accessRights="rw">
					<Datatype xsi:type="UIntegerT" bitLength="64"/>
					<Name textId="T_Wide"/>
				</Variable>
				<Variable id="V_Mask" index="73" accessRights="rw" defaultValue="-1234">
					<Datatype xsi:type="IntegerT" bitLength="16"/>
					<Name textId="T_Mask"/>
				</Variable>
				<Variable id="V_Key" index="74" accessRights="rw" defaultValue="0x55,0xAA">
					<Datatype xsi:type="OctetStringT" fixedLength="2"/>
					<Name textId="T_Key"/>
				</Variable>
				<Variable id="V_Enable" index="75" accessRights="rw" defaultValue="1">
					<Datatype xsi:type="BooleanT"/>
					<Name textId="T_Enable"/>
				</Variable>
				<Variable id="V_Timer" index="76" accessRights="rw" defaultValue="5000">
					<Datatype xsi:type="UIntegerT" bitLength="24">
						<SingleValue value="0">
							<Name textId="T_Off"/>
						</SingleValue>
						<ValueRange lowerValue="10" upperValue="5000"/>
					</Datatype>
					<Name textId="T_Timer"/>
				</Variable>
				<Variable id="V_Hours" index="300" accessRights="ro">
					<Datatype xsi:type="UIntegerT" bitLength="8"/>
					<Name textId="T_Hours"/>
				</Variable>
			</VariableCollection>
			<ProcessDataCollection>
				<ProcessData id="P0">
					<Condition variableId="V_Setup" subindex="1" value="0"/>
					<ProcessDataIn id="PI_Level" bitLength="18">
						<Datatype xsi:type="RecordT" bitLength="18">
							<RecordItem subindex="1" bitOffset="4">
								<DatatypeRef datatypeId="D_Level"/>
								<Name textId="T_Level"/>
							</RecordItem>
							<RecordItem subindex="2" bitOffset="0">
								<SimpleDatatype xsi:type="UIntegerT" bitLength="4"/>
								<Name textId="T_Quality"/>
							</RecordItem>
						</Datatype>
						<Name textId="T_Inputs"/>
					</ProcessDataIn>
				</ProcessData>
				<ProcessData id="P1">
					<Condition variableId="V_Setup" subindex="1" value="1"/>
					<ProcessDataIn id="PI_Count" bitLength="18">
						<Datatype xsi:type="UIntegerT" bitLength="18"/>
						<Name textId="T_Pulses"/>
					</ProcessDataIn>
					<ProcessDataOut id="PO_Lamp" bitLength="1">
						<Datatype xsi:type="BooleanT"/>
						<Name textId="T_Lamp"/>
					</ProcessDataOut>
				</ProcessData>
			</ProcessDataCollection>
			<ErrorTypeCollection>
				<StdErrorTypeRef additionalCode="17"/>
				<ErrorType additionalCode="1">
					<Name textId="T_Too_dark"/>
				</ErrorType>
			</ErrorTypeCollection>
			<EventCollection>
				<StdEventRef code="16384"/>
				<Event code="6144" type="Warning">
					<Name textId="T_Dirty_lens"/>
				</Event>
			</EventCollection>
			<UserInterface>
				<ProcessDataRefCollection>
					<ProcessDataRef processDataId="PI_Level">
						<ProcessDataRecordItemInfo subindex="2" gradient="5" unitCode="1342"/>
					</ProcessDataRef>
				</ProcessDataRefCollection>
				<MenuCollection>
					<Menu id="M_Top">
						<MenuRef menuId="M_Unit0">
							<Condition variableId="V_Unit" value="0"/>
						</MenuRef>
						<MenuRef menuId="M_Unit1">
							<Condition variableId="V_Unit" value="1"/>
						</MenuRef>
						<VariableRef variableId="V_Mask" displayFormat="Hex" accessRightRestriction="ro"/>
						<VariableRef variableId="V_Nibbles" gradient="-0.5" displayFormat="Dec.0"/>
						<RecordItemRef variableId="V_Other" subindex="1" displayFormat="Bin"/>
						<RecordItemRef variableId="V_ProcessDataInput" subindex="2" gradient="7"/>
						<VariableRef variableId="V_SystemCommand">
							<Button buttonValue="160">
								<ActionStartedMessage textId="T_Teaching"/>
							</Button>
						</VariableRef>
					</Menu>
					<Menu id="M_Unit0">
						<Name textId="T_Celsius"/>
						<VariableRef variableId="V_Switchpoint" gradient="0.1" unitCode="1001"/>
						<RecordItemRef variableId="V_ProcessDataInput" subindex="1" gradient="0.1" unitCode="1001"/>
					</Menu>
					<Menu id="M_Unit1">
						<Name textId="T_Fahrenheit"/>
						<VariableRef variableId="V_Switchpoint" gradient="0.18" offset="32" unitCode="1002" displayFormat="Dec.1"/>
						<VariableRef variableId="V_Timer" gradient="0.01" unitCode="1054"/>
					</Menu>
				</MenuCollection>
				<SpecialistRoleMenuSet>
					<ParameterMenu menuId="M_Top"/>
				</SpecialistRoleMenuSet>
			</UserInterface>
		</DeviceFunction>
	</ProfileBody>
	<CommNetworkProfile iolinkRevision="V1.1">
		<TransportLayers>
			<PhysicalLayer bitrate="COM3" minCycleTime="400" sioSupported="true" mSequenceCapability="1">
				<Connection xsi:type="M12-4ConnectionT">
					<ProductRef productId="A1"/>
					<Wire4/>
				</Connection>
			</PhysicalLayer>
		</TransportLayers>
	</CommNetworkProfile>
	<ExternalTextCollection>
		<PrimaryLanguage xml:lang="en">
			<Text id="T_Pr_fling" value="Prüfling €"/>
			<Text id="T_Model_A" value="Model A"/>
			<Text id="T_Overload" value="Overload"/>
			<Text id="T_Teach" value="Teach"/>
			<Text id="T_Gain" value="Gain"/>
			<Text id="T_Page" value="Page"/>
			<Text id="T_Switch_point" value="Switch point"/>
			<Text id="T_Celsius" value="Celsius"/>
			<Text id="T_Fahrenheit" value="Fahrenheit"/>
			<Text id="T_Unit" value="Unit"/>
			<Text id="T_Mode" value="Mode"/>
			<Text id="T_Invert" value="Invert"/>
			<Text id="T_Code" value="Code"/>
			<Text id="T_Count" value="Count"/>
			<Text id="T_Setup" value="Setup"/>
			<Text id="T_Other" value="Other"/>
			<Text id="T_Nibbles" value="Nibbles"/>
			<Text id="T_Start" value="Start"/>
			<Text id="T_Delay" value="Delay"/>
			<Text id="T_Ratio" value="Ratio"/>
			<Text id="T_Wide" value="Wide"/>
			<Text id="T_Mask" value="Mask"/>
			<Text id="T_Key" value="Key"/>
			<Text id="T_Enable" value="Enable"/>
			<Text id="T_Off" value="Off"/>
			<Text id="T_Timer" value="Timer"/>
			<Text id="T_Hours" value="Hours"/>
			<Text id="T_Level" value="Level"/>
			<Text id="T_Quality" value="Quality"/>
			<Text id="T_Inputs" value="Inputs"/>
			<Text id="T_Pulses" value="Pulses"/>
			<Text id="T_Lamp" value="Lamp"/>
			<Text id="T_Too_dark" value="Too dark"/>
			<Text id="T_Dirty_lens" value="Dirty lens"/>
			<Text id="T_Teaching" value="Teaching"/>
		</PrimaryLanguage>
		<Language xml:lang="de">
			<Text id="T_Switch_point" value="Schaltpunkt"/>
		</Language>
	</ExternalTextCollection>
	<Stamp crc="0"/>
</IODevice>
